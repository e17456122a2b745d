var scale = 2;
