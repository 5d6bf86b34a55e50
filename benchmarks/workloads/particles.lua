-- Twin of particles.cie
local function drift(p)
  p.x = p.x + p.vx * 0.01
  p.y = p.y + p.vy * 0.01
end

local cloud = {}
for i = 1, 30 do
  cloud[i] = { x = (i * 7) % 11 + 0.0, y = (i * 5) % 13 + 0.0, vx = 0.0, vy = 0.0, mass = 1 + (i % 4) * 0.5 }
end
for tick = 1, io.read("*n") do
  for i = 1, 29 do
    for j = i + 1, 30 do
      local dx = cloud[j].x - cloud[i].x
      local dy = cloud[j].y - cloud[i].y
      local pull = 0.01 / (dx * dx + dy * dy + 1.0)
      cloud[i].vx = cloud[i].vx + dx * pull * cloud[j].mass
      cloud[i].vy = cloud[i].vy + dy * pull * cloud[j].mass
      cloud[j].vx = cloud[j].vx - dx * pull * cloud[i].mass
      cloud[j].vy = cloud[j].vy - dy * pull * cloud[i].mass
    end
  end
  for i = 1, 30 do
    drift(cloud[i])
  end
end
local sum = 0.0
for i = 1, 30 do
  sum = sum + cloud[i].x * cloud[i].x + cloud[i].y * cloud[i].y
end
print(math.floor(sum * 1000))
