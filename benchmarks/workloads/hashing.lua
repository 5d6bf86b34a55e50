-- Twin of hashing.cie
local size, words, slots, seed, probes = 4093, {}, {}, 1, 0

local function hash(word)
  local sum = 0
  for i = 1, #word do
    sum = (sum * 31 + word:byte(i)) % size
  end
  return sum
end

local function insert(word)
  local at = hash(word)
  while slots[at] ~= "" and slots[at] ~= word do
    at = (at + 1) % size
    probes = probes + 1
  end
  slots[at] = word
end

for i = 1, 3000 do
  words[i] = ""
  for j = 1, 5 + i % 6 do
    seed = (seed * 75 + 74) % 65537
    words[i] = words[i] .. string.char(97 + seed % 26)
  end
end
for rep = 1, io.read("*n") do
  for i = 0, size - 1 do
    slots[i] = ""
  end
  for i = 1, 3000 do
    insert(words[(i * 7 + rep) % 3000 + 1])
  end
end
print(probes)
