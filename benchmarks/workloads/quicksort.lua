-- Twin of quicksort.cie. Lua has no BYREF, so swap takes the table and two indexes.
local function swap(items, x, y)
  items[x], items[y] = items[y], items[x]
end

local function partition(items, low, high)
  local split = low
  for i = low, high - 1 do
    if items[i] < items[high] then
      swap(items, i, split)
      split = split + 1
    end
  end
  swap(items, split, high)
  return split
end

local function sort(items, low, high)
  if low < high then
    local split = partition(items, low, high)
    sort(items, low, split - 1)
    sort(items, split + 1, high)
  end
end

local data, seed, check = {}, 1, 0
for rep = 1, io.read("*n") do
  for i = 1, 20000 do
    seed = (seed * 75 + 74) % 65537
    data[i] = seed
  end
  sort(data, 1, 20000)
  for i = 1, 20000 do
    check = (check * 31 + data[i]) % 1000003
  end
end
print(check)
