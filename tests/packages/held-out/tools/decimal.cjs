// Works out the instalment of each loan, and the interest that is paid in all.
const { readFileSync } = require("node:fs");
const Decimal = require("decimal.js");

for (const line of readFileSync(process.argv[2], "utf8").split("\n")) {
    const [amount, yearly, months] = line.split(" ");
    const rate = new Decimal(yearly).div(12), growth = rate.plus(1).pow(months);
    const instalment = rate.times(amount).times(growth).div(growth.minus(1)).toDecimalPlaces(2);
    let owed = new Decimal(amount), paid = new Decimal(0);
    for (let month = 0; month < months; month++) {
        const interest = owed.times(rate).toDecimalPlaces(2);
        [owed, paid] = [owed.plus(interest).minus(instalment), paid.plus(interest)];
    }
    console.log(instalment.toFixed(2), paid.toFixed(2), paid.sqrt().ln().toPrecision(12));
}
