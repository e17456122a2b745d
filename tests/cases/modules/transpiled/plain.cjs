module.exports = Object.assign(() => "plain", { extra: 1 });
