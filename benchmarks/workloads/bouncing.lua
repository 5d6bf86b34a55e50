-- Twin of bouncing.cie
local function copy_vec(v)
  return { x = v.x, y = v.y }
end

local function copy_ball(ball)
  return { pos = copy_vec(ball.pos), vel = copy_vec(ball.vel), radius = ball.radius }
end

local function plus(p, q)
  return { x = p.x + q.x, y = p.y + q.y }
end

local function bumped(old, by)
  old = { a = old.a, b = old.b, c = old.c, d = old.d, e = old.e, f = old.f, g = old.g }
  old.a = old.a + by
  old.g = old.g + old.a / 1000
  return old
end

local function bounced(p, v)
  return (p < 0 or p > 100) and -v or v
end

local balls, w = {}, { a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0 }
for i = 1, 200 do
  balls[i] = { pos = { x = i % 97, y = i % 89 }, vel = { x = i % 7 / 4, y = i % 5 / 8 }, radius = 0 }
end
for t = 1, io.read("*n") do
  for i = 1, 200 do
    local held = copy_ball(balls[i])
    held.pos = plus(held.pos, held.vel)
    held.vel.x = bounced(held.pos.x, held.vel.x)
    held.vel.y = bounced(held.pos.y, held.vel.y)
    balls[i] = copy_ball(held)
    w = bumped(w, 0.5)
  end
end
print(math.floor(balls[33].pos.x * 8 + w.g))
