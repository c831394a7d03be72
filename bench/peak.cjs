const { readFileSync, writeSync } = require('node:fs');

// On Linux, maxRSS starts from the parent's, so ask the kernel for this program's own.
function peakKilobytes() {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);
}

process.on('exit', () => writeSync(2, `\npeak ${peakKilobytes() * 1024}\n`));
