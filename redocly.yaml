extends: [recommended-strict]
rules:
  # The documented server is the local one, on purpose.
  no-server-example.com: off
  # /memberships/robots/{userId} and /api-keys/review are fixed paths; static segments win.
  no-ambiguous-paths: off
  operation-description: error
  parameter-description: error
  no-invalid-schema-examples: error
