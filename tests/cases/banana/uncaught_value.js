throw {reason: "café ✓", sizes: [1, 2]};
