# Two robots swap rooms through a door that fits one.
map:
  bounds: [0, 0, 9, 4]
  obstacles:
    - rect: [4, 0, 5, 1.6]
    - rect: [4, 2.4, 5, 4]
robots:
  r1: {model: differential, radius: 0.25, start: [1, 2, 0]}
  r2: {model: differential, radius: 0.25, start: [8, 2, 3.14]}
regions:
  west: {circle: [1, 2, 0.2], when: arriving}
  east: {circle: [8, 2, 0.2], when: arriving}
finish: F(r1.east & r2.west)
