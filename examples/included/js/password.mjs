// A check that a web page and its Rust server can share, so that they never disagree.
const RULES = [
    ["12 characters", password => [...password].length >= 12],
    ["a digit", password => /\d/.test(password)],
    ["both cases", password => password !== password.toLowerCase() && password !== password.toUpperCase()],
];

export function checkPassword(password, userName) {
    const missing = RULES.filter(([, holds]) => !holds(password)).map(([name]) => name);
    if (password.toLowerCase().includes(userName.toLowerCase())) missing.push("no user name in it");
    return { accepted: missing.length === 0, missing };
}
