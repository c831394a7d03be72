/** Names what was skipped, and ends the run with one plain line. */
export default class Tally {
  onTestRunEnd(modules, errors) {
    const tests = modules.flatMap((module) => [...module.children.allTests()]);
    const inState = (state) => tests.filter((test) => test.result().state === state);
    const skipped = inState('skipped');
    const broken = modules.filter((module) => module.errors().length > 0);
    const failed = inState('failed').length + broken.length + errors.length;
    for (const test of skipped) console.log(`skipped: ${test.fullName}`);
    const tail = skipped.length > 0 ? `, ${skipped.length} skipped` : '';
    console.log(`${inState('passed').length} passed, ${failed} failed${tail}`);
  }
}
