locals {
  deploy = [
    "Microsoft.Resources/deployments/*",
    "Microsoft.Authorization/role*/write",
  ]
}
