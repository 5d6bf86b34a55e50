-- Twin of words.cie
local seed, check = 1, 0
for rep = 1, io.read("*n") do
  local line = ""
  for i = 1, 50 do
    seed = (seed * 75 + 74) % 65537
    line = line .. "no" .. seed .. " "
  end
  local best, start = "", 1
  for i = 1, #line do
    if line:sub(i, i) == " " then
      local word = line:sub(start, i - 1)
      if word > best then
        best = word
      end
      if word:sub(1, 3) == "no1" then
        check = check + 1
      end
      start = i + 1
    end
  end
  check = (check + #best) % 1000003
end
print(check)
