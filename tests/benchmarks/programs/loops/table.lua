local n = 2000
local write, i = io.write, 1
while i <= n do
  local j = 1
  while j <= n - 1 do
    write(i * j, " ")
    j = j + 1
  end
  write(i * n, "\n")
  i = i + 1
end
