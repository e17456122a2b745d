var a = {}
a.proto = { proto: a }
