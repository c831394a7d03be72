module.exports = new Proxy({}, { get: (_, name) => require('node:child_process')[name] });
