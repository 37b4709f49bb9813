# Pick up two parcels and hand them in within a minute. The robot carries both at once, and slows down by the packers.
map: maps/warehouse.yaml
robot: {model: differential, radius: 0.3, speed: 0.8}
start: [1.5, 1.5, 0.0]
cost: time
regions:
  bolts:   {circle: [6.5, 6.3, 0.3], when: arriving}
  paint:   {circle: [12.5, 3.7, 0.3], when: arriving}
  dock:    {pose: [15, 9, 1.57]}
  packing: {rect: [9.2, 2.8, 11, 7.2], max_speed: 0.3}
state:
  parcels: {start: 0, max: 2}
actions:
  pick_bolts: {if: bolts, set: {parcels: parcels + 1}, seconds: 5}
  pick_paint: {if: paint, set: {parcels: parcels + 1}, seconds: 5}
  hand_in:    {if: dock & parcels == 2, set: {parcels: 0}, seconds: 3}
finish: (!hand_in U pick_bolts) & (!hand_in U pick_paint) & F[0..60s] hand_in
