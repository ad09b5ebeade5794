local n = 1000
local found, a = 0, 1
while a <= n do
  local b = a
  while b <= n do
    local c = b
    while c <= n do
      if a * a + b * b == c * c then found = found + 1 end
      c = c + 1
    end
    b = b + 1
  end
  a = a + 1
end
print(found)
