# A car that cannot reverse passes four posts for ever. Their order comes from the lengths, not from the formula.
map: maps/yard.yaml
robot:
  model: car
  footprint: [[-0.2, -0.3], [0.9, -0.3], [0.9, 0.3], [-0.2, 0.3]]
  turning_radius: 1.2
  reverse: false
start: [10.5, 7.0, 1.57]
regions:
  gate:  {circle: [2, 2, 0.5]}
  tank:  {circle: [18, 12, 0.5]}
  shed:  {circle: [2, 12, 0.5]}
  pump:  {circle: [18, 2, 0.5]}
  lawn:  {rect: [9.5, 0.2, 11.5, 2]}
repeat: GF gate & GF tank & GF shed & GF pump
rules:
  - "off_the_grass: G !lawn"
