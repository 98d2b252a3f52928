local motion = require("motion")

local knight = spawn(Creature("knight", 0))
local troll = spawn(Creature("troll", 20))

-- One step of the coroutine is one frame, so a behaviour reads from top to bottom.
local function hunter(self, prey, speed, damage)
  return coroutine.wrap(function(dt)
    while self:distanceTo(prey) > REACH do
      self.x = motion.approach(self.x, prey.x, speed * dt)
      dt = coroutine.yield()
    end
    print(self.name .. " attacks")

    while true do
      prey:hurt(damage)
      for _ = 1, 30 do coroutine.yield() end
    end
  end)
end

local behaviours = { hunter(knight, troll, 3, 25), hunter(troll, knight, 1, 15) }

function update(dt)
  for _, step in ipairs(behaviours) do step(dt) end
end
