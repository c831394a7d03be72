targetScope = 'subscription'

var types = ['routeTables', 'networkSecurityGroups']
var reads = [for type in types: 'Microsoft.Network/${type}/read']

resource networkOperator 'Microsoft.Authorization/roleDefinitions@2022-04-01' = {
  name: guid(subscription().id, 'network-operator')
  properties: {
    roleName: 'Network Operator'
    assignableScopes: [subscription().id]
    permissions: [
      {
        actions: concat(reads, ['Microsoft.Netwrk/routeTables/routes/write'])
      }
    ]
  }
}
