version: 1
tenants:
  acme:
    tier: pro
    datasets:
      legal: {}
    keys:
      agent: { scopes: [datasets:read, objects:write] }
routes:
  - pattern: POST /v1/runs
    scopes: [objects:write]
    idempotent: true
    status: 201
    body: { id: run_1 }
