-- Twin of copying.cie
local function assign(to, from)
  to.name, to.time, to.lane = from.name, from.time, from.lane
end

local field = {}
for i = 1, 200 do field[i] = {name = "", time = 0, lane = 0} end
local held = {name = "", time = 0, lane = 0}
local n = io.read("*n")
local seed = 1
local check = 0
for rep = 1, n do
  for i = 1, 200 do
    seed = (seed * 75 + 74) % 65537
    field[i].name = "runner"
    field[i].time = seed
    field[i].lane = i
  end
  for i = 2, 200 do
    assign(held, field[i])
    local j = i - 1
    while j >= 1 and field[j].time > held.time do
      assign(field[j + 1], field[j])
      j = j - 1
    end
    assign(field[j + 1], held)
  end
  for i = 1, 200 do
    check = (check * 31 + field[i].lane) % 1000003
  end
end
print(string.format("%d", check))
