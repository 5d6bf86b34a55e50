-- Twin of vectors.cie
local Vector = {}
Vector.__index = Vector

function Vector.new(x, y)
  return setmetatable({ x = x, y = y }, Vector)
end

function Vector:get_x() return self.x end
function Vector:get_y() return self.y end

function Vector:plus(other)
  return Vector.new((self.x + other:get_x()) % 1009, (self.y + other:get_y()) % 1013)
end

local trail, point, check = {}, Vector.new(0, 0), 0
for i = 1, io.read("*n") do
  point = point:plus(Vector.new(i % 7, i % 11))
  trail[i % 64] = point
  check = (check + point:get_x() * point:get_y()) % 1000003
end
print(check)
