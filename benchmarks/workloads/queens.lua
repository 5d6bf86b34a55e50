-- Twin of queens.cie
local n, found = io.read("*n"), 0
local column, rising, falling = {}, {}, {}
for i = 1, 32 do column[i], rising[i], falling[i] = false, false, false end

local function is_free(row, col)
  return not column[col] and not rising[row + col] and not falling[row - col + 16]
end

local function mark(row, col, taken)
  column[col] = taken
  rising[row + col] = taken
  falling[row - col + 16] = taken
end

local function place(row)
  if row > n then
    found = found + 1
  else
    for col = 1, n do
      if is_free(row, col) then
        mark(row, col, true)
        place(row + 1)
        mark(row, col, false)
      end
    end
  end
end

place(1)
print(found)
