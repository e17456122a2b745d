// A discrete-event simulation of customers who pass through a network of service desks.
class Heap {
  constructor() { this.items = []; }
  get isEmpty() { return this.items.length === 0; }
  push(item) {
    const items = this.items;
    let at = items.length;
    for (let parent; at > 0 && item.isBefore(items[parent = (at - 1) >> 1]); at = parent) items[at] = items[parent];
    items[at] = item;
  }
  pop() {
    const items = this.items, first = items[0], last = items.pop();
    let at = 0;
    for (let child = 1; child < items.length; at = child, child = 2 * at + 1) {
      if (child + 1 < items.length && items[child + 1].isBefore(items[child])) child++;
      if (!items[child].isBefore(last)) break;
      items[at] = items[child];
    }
    if (items.length > 0) items[at] = last;
    return first;
  }
}
class Random {
  constructor(seed) { this.state = seed; }
  next() { return (this.state = this.state * 16807 % 2147483647) / 2147483647; }
  around(mean) { return mean * (this.next() + this.next()); }
}
class Tally {
  count = 0; sum = 0; most = 0;
  add(value) { this.count++; this.sum += value; if (value > this.most) this.most = value; }
  toString() { return `${this.count} ${(this.sum / this.count).toFixed(3)} ${this.most.toFixed(3)}`; }
}
class Happening {
  static made = 0;
  constructor(time) { this.time = time; this.order = Happening.made++; }
  isBefore(other) { return this.time < other.time || this.time === other.time && this.order < other.order; }
}
class Arrival extends Happening {
  fire(world) {
    world.anyDesk().admit(new Customer(this.time), world);
    if (--world.expected > 0) world.agenda.push(new Arrival(this.time + world.random.around(0.11)));
  }
}
class Departure extends Happening {
  constructor(time, desk, customer) { super(time); this.desk = desk; this.customer = customer; }
  fire(world) {
    this.desk.release(world);
    if (++this.customer.stops < 4) world.anyDesk().admit(this.customer, world);
    else world.stays.add(this.time - this.customer.since);
  }
}
class Customer { constructor(since) { this.since = since; this.stops = 0; } }
class Desk {
  constructor(pace) { this.pace = pace; this.line = []; this.isBusy = false; }
  duration(random) { return random.around(this.pace); }
  admit(customer, world) {
    if (this.isBusy) return void this.line.push(customer);
    this.isBusy = true;
    world.agenda.push(new Departure(world.now + this.duration(world.random), this, customer));
  }
  release(world) { this.isBusy = false; if (this.line.length > 0) this.admit(this.line.shift(), world); }
}
class Machine extends Desk { duration() { return this.pace; } }
class World {
  agenda = new Heap(); random = new Random(99); stays = new Tally(); now = 0; expected = 600000;
  desks = Array.from({ length: 48 }, (_, index) => index % 3 ? new Desk(1) : new Machine(0.9));
  anyDesk() { return this.desks[Math.floor(this.random.next() * this.desks.length)]; }
  run() {
    for (this.agenda.push(new Arrival(0)); !this.agenda.isEmpty;) {
      const happening = this.agenda.pop();
      this.now = happening.time;
      happening.fire(this);
    }
    return this.stays;
  }
}
print(String(new World().run()));
