-- Twin of output.cie
local n = io.read("*n")
for i = 1, n do
  io.write("line ", i, " ", tostring(i / 4), "\n")
end
