-- Twin of knapsack.cie
local function larger(a, b)
  if a > b then
    return a
  end
  return b
end

local best, seed, check = {}, 1, 0
for thing = 0, 100 do
  best[thing] = {}
  for room = 0, 1000 do best[thing][room] = 0 end
end
for rep = 1, io.read("*n") do
  for thing = 1, 100 do
    seed = (seed * 75 + 74) % 65537
    local weight, worth = seed % 60 + 1, seed % 97
    for room = 0, 1000 do
      if weight > room then
        best[thing][room] = best[thing - 1][room]
      else
        best[thing][room] = larger(best[thing - 1][room], best[thing - 1][room - weight] + worth)
      end
    end
  end
  check = (check * 31 + best[100][1000]) % 1000003
end
print(check)
