// Writes docs/rules.md from the rule objects, so that the two cannot differ.
import { writeFileSync } from 'node:fs';
import { rulesPage } from '../src/report/rule-page.js';

writeFileSync('docs/rules.md', rulesPage());
