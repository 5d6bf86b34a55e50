-- Twin of maps.kpcn
local n = io.read("*n")
local names = {}
for i = 0, 999 do names[i] = "key" .. i end
local seed = 1
local check = 0
for rep = 1, n do
  local by_number = {}
  local by_name = {}
  for i = 1, 5000 do
    seed = (seed * 75 + 74) % 65537
    local key = seed % 1000
    by_number[key] = (by_number[key] or 0) + 1
    local name = names[key]
    if by_name[name] then
      by_name[name] = by_name[name] + key
    else
      by_name[name] = key
    end
  end
  for key, count in pairs(by_number) do
    check = (check + count * by_name[names[key]]) % 1000003
  end
end
print(string.format("%d", check))
