# Fetch medicine, take it to both rooms and return, without cutting through the operating theatre.
# A Nav2 route graph (.geojson) can stand in for the map.
map: maps/ward.yaml
robot: {model: graph, speed: 0.8}
start: lift
finish: F(pharmacy & F(room1 & F lift) & F(room2 & F lift))
rules:
  - "sterile: G !theatre"
  - "medicine_first: !bed W pharmacy"
