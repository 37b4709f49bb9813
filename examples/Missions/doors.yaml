# Each door opens only once its key has been fetched, and the red key lies behind the blue door.
map: maps/rooms.map
robot: {model: grid}
start: [2, 2]
regions:
  blue_key:  {cell: [1, 10]}
  blue_door: {cell: [7, 3]}
  red_key:   {cell: [13, 1]}
  red_door:  {cell: [14, 7]}
  exit:      {cell: [19, 1]}
finish: F exit
rules:
  - "blue: !blue_door W blue_key"
  - "red: !red_door W red_key"
