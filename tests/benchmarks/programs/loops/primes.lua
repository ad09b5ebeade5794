local n = 30000
local count, p = 0, 2
while p <= n do
  local prime, d = true, 2
  while prime and d * d <= p do
    local rest = p
    while d <= rest do rest = rest - d end
    if rest == 0 then prime = false else d = d + 1 end
  end
  if prime then count = count + 1 end
  p = p + 1
end
print(count)
