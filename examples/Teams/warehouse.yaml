# Three robots of different sizes and speeds fetch two items as quickly as they can. The porter may enter the packing
# area only after the bolts have been fetched, and ends up at the dock.
map: ../Missions/maps/warehouse.yaml
robots:
  porter: {model: differential, radius: 0.35, speed: 0.6, start: [1.5, 1.5]}
  runner: {model: differential, radius: 0.2, speed: 1.2, start: [1.5, 2.6]}
  scout:  {model: differential, radius: 0.25, speed: 0.8, start: [15, 9]}
cost: time
regions:
  bolts:   {circle: [6.5, 6.3, 0.3], when: arriving}
  paint:   {circle: [12.5, 3.7, 0.3], when: arriving}
  dock:    {circle: [15, 9, 0.3], when: arriving}
  packing: {rect: [4, 2.8, 9, 4.6]}
finish: F bolts & F paint & F(porter.packing & F porter.dock)
rules:
  - "order: !porter.packing U bolts"
