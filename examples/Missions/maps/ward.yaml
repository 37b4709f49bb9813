# Named places, and the corridors between them. An edge goes both ways, and costs its length.
nodes:
  lift:     [0, 0]
  hall:     [8, 0]
  pharmacy: [8, 6]
  east:     [18, 0]
  north:    [14, 10]
  room1:    {at: [18, 6], labels: [bed]}
  room2:    {at: [24, 0], labels: [bed]}
edges:
  - [lift, hall]
  - [hall, pharmacy]
  - [hall, east]
  - [east, room1]
  - [east, room2]
  - [pharmacy, north]
  - [north, room1]
  - {from: pharmacy, to: room1, labels: [theatre]}
