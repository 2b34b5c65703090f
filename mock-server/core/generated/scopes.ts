// Generated from openapi.yaml by `npm run generate`. Do not edit.
export const builtInScopes = {
  "datasets:read": {"role":"viewer","readOnly":true,"session":true},
  "search:query": {"role":"viewer","readOnly":true,"session":true},
  "runs:read": {"role":"viewer","readOnly":true,"session":true},
  "context:documents": {"role":"viewer","readOnly":true,"session":true},
  "context:calendar": {"role":"viewer","readOnly":true,"session":true},
  "context:finance": {"role":"viewer","readOnly":true,"session":true},
  "usage:read": {"role":"viewer","readOnly":true,"session":false},
  "datasets:write": {"role":"member","readOnly":false,"session":true},
  "objects:write": {"role":"member","readOnly":false,"session":true},
  "runs:write": {"role":"member","readOnly":false,"session":true},
  "keys:write": {"role":"editor","readOnly":false,"session":false},
  "billing:read": {"role":"admin","readOnly":true,"session":false},
  "keys:verify": {"role":"admin","readOnly":false,"session":false},
  "admin:*": {"role":"owner","readOnly":false,"session":false},
} as const;
