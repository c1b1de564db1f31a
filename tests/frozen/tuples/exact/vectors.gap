# exactiso: {"as": "rows", "dims": 1, "ambient": 2, "name": "three lines in the plane"}
vectors := [ [ 2, 0 ],
  [ 1, Sqrt(3) ],
  [ 1, -Sqrt(3) ] ];;
