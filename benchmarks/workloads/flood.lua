-- Twin of flood.cie
local maze, seen, seed, count = {}, {}, 1, 0
for r = 0, 61 do
  maze[r], seen[r] = {}, {}
  for c = 0, 61 do
    seen[r][c] = {}
  end
end

local function walk(r, c, d)
  if maze[r][c] ~= "#" and not seen[r][c][d] then
    seen[r][c][d] = true
    local mark = maze[r][c]
    if mark >= "a" and mark <= "f" then
      count = count + 2
    elseif mark == "." then
      count = count + 1
    else
      count = count + 3
    end
    walk(r + 1, c, 0)
    walk(r - 1, c, 1)
    walk(r, c + 1, 2)
    walk(r, c - 1, 3)
  end
end

for rep = 1, io.read("*n") do
  for r = 0, 61 do
    for c = 0, 61 do
      seed = seed * 16807 % 2147483647
      if r == 0 or c == 0 or r == 61 or c == 61 then
        maze[r][c] = "#"
      else
        maze[r][c] = ("#...abxz"):sub(seed % 8 + 1, seed % 8 + 1)
      end
      for d = 0, 3 do
        seen[r][c][d] = false
      end
    end
  end
  walk(30, 30, 0)
end
print(count)
