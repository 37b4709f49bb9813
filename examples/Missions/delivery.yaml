# Fetch two items in the better order, then deliver them. The spill closes the only aisle to the bolts,
# so the robot crosses as little of it as it can, and keeps out of the packing area altogether.
map: maps/warehouse.yaml
robot: {model: differential, radius: 0.3, speed: 0.8}
start: [1.5, 1.5, 0.0]
regions:
  bolts:   {circle: [6.5, 6.3, 0.3], when: arriving}
  paint:   {circle: [12.5, 3.7, 0.3], when: arriving}
  dock:    {rect: [14.5, 8.3, 15.6, 9.6], when: inside}
  spill:   {polygon: [[4, 5.4], [8.8, 5.4], [8.2, 7.2], [4, 7.2]]}
  packing: {rect: [4, 2.8, 9, 4.6]}
finish: F(bolts & F dock) & F(paint & F dock)
rules:
  - "dry (priority 1): G !spill"
  - "quiet (priority 2): G !packing"
