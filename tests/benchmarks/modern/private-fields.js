// Classes with private fields and methods: particles that bounce in a box.
class Vector {
    #x; #y;
    constructor(x, y) { this.#x = x; this.#y = y }
    get x() { return this.#x }
    get y() { return this.#y }
    plus(other) { return new Vector(this.#x + other.#x, this.#y + other.#y) }
}

class Body {
    bounces = 0;
    constructor(position) { this.position = position }
}

class Particle extends Body {
    #velocity;
    constructor(position, velocity) { super(position); this.#velocity = velocity }
    #reflect(at, speed) { return at < 0 || at > 1000 ? (this.bounces++, -speed) : speed }
    step() {
        const next = this.position = this.position.plus(this.#velocity);
        this.#velocity = new Vector(this.#reflect(next.x, this.#velocity.x), this.#reflect(next.y, this.#velocity.y));
    }
}

function main() {
    let bounces = 0;
    for (let i = 0; i < 100000; i++) {
        const particle = new Particle(new Vector(i % 1000, i % 700), new Vector(i % 90, -(i % 70)));
        for (let step = 0; step < 20; step++) particle.step();
        bounces += particle.bounces;
    }
    return bounces;
}
print(main());
