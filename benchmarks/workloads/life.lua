-- Twin of life.cie
local board, lives, seed, total = {}, {}, 1, 0

local function neighbours(row, col)
  local count = 0
  for r = row - 1, row + 1 do
    for c = col - 1, col + 1 do
      if board[r][c] == "#" and (r ~= row or c ~= col) then
        count = count + 1
      end
    end
  end
  return count
end

for row = 0, 61 do
  board[row], lives[row] = {}, {}
  for col = 0, 61 do
    seed = (seed * 75 + 74) % 65537
    board[row][col] = seed % 3 == 0 and "#" or "."
  end
end
for age = 1, io.read("*n") do
  for row = 1, 60 do
    for col = 1, 60 do
      local near = neighbours(row, col)
      lives[row][col] = near == 3 or (near == 2 and board[row][col] == "#")
    end
  end
  for row = 1, 60 do
    for col = 1, 60 do
      if lives[row][col] then
        board[row][col] = "#"
        total = total + 1
      else
        board[row][col] = "."
      end
    end
  end
end
print(total)
