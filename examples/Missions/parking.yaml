# A car of 4.5 m parks between two others, in a gap of 5.7 m. Its reference point is the middle of its rear axle.
map:
  bounds: [-8, 0, 16, 8]
  obstacles:
    - rect: [-4.5, 0.2, 0, 2]
    - rect: [5.7, 0.2, 10.2, 2]
robot:
  model: car
  footprint: [[-0.9, -0.9], [3.6, -0.9], [3.6, 0.9], [-0.9, 0.9]]
  turning_radius: 4
start: [-6, 4, 0]
regions:
  bay: {pose: [1.5, 1.2, 0], tolerance: [0.05, 0.02]}
finish: F bay
