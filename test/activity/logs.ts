export const SUBSCRIPTION = '11111111-2222-3333-4444-555555555555';

export function event(action, more = {}) {
  const usual = { who: 'ann', day: 1, status: 'Succeeded', code: 'OK', category: 'Administrative' };
  return { action, name: action, ...usual, ...more };
}

const vm = (end) => `Microsoft.Compute/virtualMachines/${end}`;

export const CALLS = [
  event(vm('write'), { status: 'Started' }),
  event(vm('write')),
  event(vm('start/action'), { day: 2, status: 'Failed', code: 'Conflict' }),
  event(vm('restart/action'), { day: 3, who: 'bob' }),
  event(vm('delete'), { day: 4, status: 'Started' }),
  event(vm('delete'), { day: 4, status: 'Failed', code: 'Forbidden' }),
  event('Microsoft.Compute/nothing/action'),
  event(vm('read'), { category: 'Policy', name: 'Microsoft.Authorization/policies/audit/action' }),
];

const SHORT = { Started: 'Start', Succeeded: 'Success', Failed: 'Failure' };
const timeOf = ({ day }) => `2026-06-0${day}T13:00:00.0000000Z`;
const authorizationOf = ({ action }) => ({ action, scope: `/subscriptions/${SUBSCRIPTION}/x` });
const propertiesOf = ({ error }) => (error ? { statusMessage: JSON.stringify({ error }) } : {});
const claimsOf = ({ who }) => ({
  appid: `app-of-${who}`,
  'http://schemas.microsoft.com/identity/claims/objectidentifier': `object-of-${who}`,
  'http://schemas.xmlsoap.org/ws/2005/05/identity/claims/upn': `${who}@example.com`,
});

const rest = (call) => ({
  authorization: authorizationOf(call),
  caller: `${call.who}@example.com`,
  category: { value: call.category },
  claims: claimsOf(call),
  eventTimestamp: timeOf(call),
  operationName: { value: call.name, localizedValue: 'A label' },
  properties: propertiesOf(call),
  status: { value: call.status },
  subStatus: { value: call.code },
});

const diagnostic = (call) => ({
  time: timeOf(call),
  operationName: call.name.toUpperCase(),
  category: call.category,
  resultType: SHORT[call.status],
  resultSignature: `${call.status}.${call.code}`,
  identity: { authorization: authorizationOf(call), claims: claimsOf(call) },
  properties: propertiesOf(call),
});

const analytics = (call) => ({
  TimeGenerated: timeOf(call),
  OperationNameValue: call.name.toUpperCase(),
  CategoryValue: call.category,
  ActivityStatusValue: SHORT[call.status],
  ActivitySubstatusValue: call.code,
  Caller: `${call.who}@example.com`,
  Authorization: JSON.stringify(authorizationOf(call)),
  Claims: JSON.stringify(claimsOf(call), null, 1),
  Properties: JSON.stringify(propertiesOf(call)),
});

function csv(rows) {
  const line = (cells) => `${cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(',')}\r\n`;
  return [Object.keys(rows[0]), ...rows.map(Object.values)].map(line).join('');
}

const portal = (call) => {
  const { TimeGenerated: _, Authorization: __, ...others } = analytics(call);
  const time = `6/${call.day}/2026, 1:00:00.000 PM`;
  return { 'TimeGenerated [UTC]': time, SubscriptionId: SUBSCRIPTION, ...others };
};

export const SHAPES = {
  'the CLI': (calls) => JSON.stringify(calls.map(rest), null, 2),
  REST: (calls) => JSON.stringify({ value: calls.map(rest), nextLink: null }),
  'a storage account': (calls) => calls.map((call) => JSON.stringify(diagnostic(call))).join('\n'),
  'Event Hubs': (calls) => JSON.stringify({ records: calls.map(diagnostic) }),
  'Log Analytics, as JSON': (calls) => JSON.stringify(calls.map(analytics)),
  'the Log Analytics API': (calls) => {
    const columns = Object.keys(analytics(calls[0])).map((name) => ({ name }));
    const rows = calls.map(analytics).map(Object.values);
    return JSON.stringify({ tables: [{ name: 'PrimaryResult', columns, rows }] });
  },
  'Log Analytics, as CSV in UTF-16': (calls) =>
    Buffer.from(`\ufeff${csv(calls.map(analytics))}`, 'utf16le'),
  "Log Analytics, as the portal's CSV": (calls) => `\ufeff${csv(calls.map(portal))}`,
};
