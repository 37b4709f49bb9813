# Three robots inspect five places, and the planner decides who takes which. The door to the vault may be passed only
# while the warden stands on the switch. After the vault, the other two meet at the dock.
map: ../Missions/maps/rooms.map
robots:
  ann:    {model: grid, start: [1, 1]}
  bob:    {model: grid, start: [2, 10]}
  warden: {model: grid, start: [9, 8]}
regions:
  pump:   {cell: [5, 4]}
  valve:  {cell: [12, 1]}
  meter:  {cell: [5, 8]}
  fuse:   {cell: [13, 10]}
  vault:  {cell: [19, 2]}
  door:   {cell: [14, 7]}
  switch: {cell: [8, 10]}
  dock:   {rect: [0.6, 6.6, 2.4, 8.4]}
finish: F pump & F valve & F meter & F fuse & F(vault & F(ann.dock & bob.dock))
rules:
  - "guarded: G(door -> warden.switch)"
