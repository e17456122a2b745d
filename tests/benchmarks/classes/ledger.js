// Transfers between accounts, with value objects, private state, rules that refuse, and listeners.
class Money {
  #cents; #currency;
  constructor(cents, currency) { this.#cents = cents; this.#currency = currency; }
  get cents() { return this.#cents; }
  get currency() { return this.#currency; }
  plus(other) { return new Money(this.#cents + other.in(this.#currency).#cents, this.#currency); }
  times(factor) { return new Money(Math.round(this.#cents * factor), this.#currency); }
  in(currency) { return currency === this.#currency ? this : new Money(Math.round(this.#cents * this.#currency.rate / currency.rate), currency); }
}
class Currency { constructor(code, rate) { this.code = code; this.rate = rate; } }
class Outcome {
  constructor(reason) { this.reason = reason; }
  get isFine() { return this.reason === null; }
  static fine = new Outcome(null);
}
class Account {
  #balance; #listeners = []; recent = [];
  constructor(balance) { this.#balance = balance; }
  get balance() { return this.#balance; }
  get floor() { return 0; }
  fee(amount) { return amount.times(0); }
  listen(listener) { this.#listeners.push(listener); }
  allows(amount) { return this.balance.plus(amount.times(-1)).cents < this.floor ? new Outcome("funds") : Outcome.fine; }
  post(amount, day) {
    const entry = { amount, day, balance: this.#balance = this.#balance.plus(amount) };
    if (this.recent.push(entry) > 32) this.recent = this.recent.slice(-4);
    for (const listener of this.#listeners) listener.posted(this, entry);
  }
}
class Current extends Account { get floor() { return -50000; } fee(amount) { return amount.times(0.001); } }
class Savings extends Account {
  allows(amount) { return amount.cents > 18000 ? new Outcome("limit") : super.allows(amount); }
}
class Auditor { large = 0; posted(account, { amount }) { if (Math.abs(amount.cents) > 15000) this.large++; } }
class Overdrafts { days = 0; posted(account, entry) { if (entry.balance.cents < 0) this.days += entry.day & 1; } }
class Bank {
  refusals = new Map();
  constructor(currency) { this.fees = new Money(0, currency); }
  transfer(from, to, amount, day) {
    const fee = from.fee(amount), cost = amount.plus(fee), outcome = from.allows(cost);
    if (!outcome.isFine) return void this.refusals.set(outcome.reason, (this.refusals.get(outcome.reason) ?? 0) + 1);
    from.post(cost.times(-1), day);
    to.post(amount, day);
    this.fees = this.fees.plus(fee);
  }
}
const currencies = [new Currency("EUR", 1), new Currency("GBP", 1.25), new Currency("CHF", 1.0625)];
const bank = new Bank(currencies[0]), auditor = new Auditor(), overdrafts = new Overdrafts();
const accounts = Array.from({ length: 500 }, (_, index) => {
  const account = new (index % 4 ? Current : Savings)(new Money(100000, currencies[index % 3]));
  account.listen(index % 2 ? auditor : overdrafts);
  return account;
});
let seed = 3;
const random = bound => (seed = seed * 48271 % 2147483647) % bound;
for (let turn = 0; turn < 2000000; turn++) {
  const from = accounts[random(500)];
  bank.transfer(from, accounts[random(500)], new Money(1 + random(20000), from.balance.currency), turn >> 10);
}
print(bank.fees.cents, auditor.large, overdrafts.days, [...bank.refusals].join());
