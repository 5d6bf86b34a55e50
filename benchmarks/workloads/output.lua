-- Twin of output.cie
local n = io.read("*n")
for i = 1, n do
  io.write("line ", i, " ", string.format(i % 4 == 0 and "%.1f" or "%.14g", i / 4), "\n")
end
