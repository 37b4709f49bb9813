# The door is shut for the first 12 s, and again from 20 s to 40 s. Behind it a cart crosses the way to the bench,
# where the robot must stay for 5 s before it goes home.
map:
  bounds: [0, 0, 12, 6]
  obstacles:
    - rect: [5.9, 0, 6.1, 2.2]
    - rect: [5.9, 3.8, 6.1, 6]
robot: {model: differential, radius: 0.25, speed: 0.8}
start: [1, 1, 0]
regions:
  door:  {rect: [5.9, 2.2, 6.1, 3.8], during: [[0, 12], [20, 40]]}
  cart:  {circle: [0, 0, 0.4], moves: [[9, 8, 0.5], [21, 8, 5.5]]}
  bench: {rect: [10, 3.8, 11.4, 5.2], when: inside}
  home:  {circle: [1, 5, 0.3], when: arriving}
finish: F(G[0..5s] bench & F home)
rules:
  - "clear: G !(door | cart)"
