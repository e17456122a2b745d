throw new RangeError("fails each time");
