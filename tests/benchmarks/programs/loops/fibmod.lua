local n = 150000000
local m, a, b = 1000000007, 0, 1
while 1 <= n do
  local c = a + b
  if m <= c then c = c - m end
  a = b
  b = c
  n = n - 1
end
print(a)
