local n = 2000
local total, i = 0, 1
while i <= n do
  local j = 1
  while j <= n do
    local a, b = i, j
    while a ~= b do
      if a <= b then b = b - a else a = a - b end
    end
    total = total + a
    j = j + 1
  end
  i = i + 1
end
print(total)
