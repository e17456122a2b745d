class Body {
  constructor(n) {
    this.x = n * 1.5; this.y = n * n * 0.25; this.z = -n * 0.75;
    this.vx = 0.125 * n; this.vy = -0.25; this.vz = 0.0625;
    this.mass = 1 + n * 0.5;
  }
}

function advance(bodies, dt) {
  for (let i = 0; i < bodies.length; i++) {
    const a = bodies[i];
    for (let j = i + 1; j < bodies.length; j++) {
      const b = bodies[j];
      const dx = a.x - b.x, dy = a.y - b.y, dz = a.z - b.z;
      const squared = dx * dx + dy * dy + dz * dz + 0.01;
      const pull = dt / (squared * Math.sqrt(squared));
      a.vx -= dx * b.mass * pull; a.vy -= dy * b.mass * pull; a.vz -= dz * b.mass * pull;
      b.vx += dx * a.mass * pull; b.vy += dy * a.mass * pull; b.vz += dz * a.mass * pull;
    }
  }
  for (const body of bodies) {
    body.x += dt * body.vx; body.y += dt * body.vy; body.z += dt * body.vz;
  }
}

const bodies = [0, 1, 2, 3, 4].map((n) => new Body(n));
for (let step = 0; step < 5000000; step++) advance(bodies, 0.001);
console.log(Math.floor(bodies[0].x * 1000));
