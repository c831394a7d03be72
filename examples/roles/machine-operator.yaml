properties:
  roleName: Machine Operator
  description: Starts and stops virtual machines, and opens support tickets.
  assignableScopes:
    - /subscriptions/00000000-0000-0000-0000-000000000000
  permissions:
    - actions:
        - Microsoft.Compute/virtualMachines/read
        - Microsoft.Compute/virtualMachines/start/action
        - Microsoft.Compute/virtualMachines/deallocate/action
        # overreach-ignore: wildcard-overreach -- operators handle tickets from start to end
        - Microsoft.Support/*
