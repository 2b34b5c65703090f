// Generated from openapi.yaml by `npm run generate`. Do not edit.
export const ROLES = ["viewer","member","editor","admin","owner"] as const;
export const ASSIGNABLE_ROLES = ["viewer","member","editor","admin"] as const;
export const ROBOT_ROLES = ["viewer","member"] as const;
export const PRINCIPAL_KINDS = ["login","api_key","session","robot"] as const;
export const KEY_KINDS = ["standard","service","personal"] as const;
export const CREDENTIAL_STATUSES = ["active","suspended","expired","revoked"] as const;
export const DATASET_ACCESS_MODES = ["all_available","allow_list"] as const;
export const ERROR_CODES = ["multiple_credentials","invalid_request","missing_credential","invalid_credential","credential_expired","credential_revoked","credential_suspended","invalid_login","credits_exhausted","insufficient_scope","insufficient_role","dataset_denied","escalation_denied","wrong_credential_kind","not_found","method_not_allowed","payload_too_large","unsupported_media_type","conflict","quota_exceeded","idempotency_mismatch","idempotency_in_progress","rate_limited","internal","unavailable"] as const;
export const KEY_FINDINGS = ["idle","rotation_due","no_expiry","powerful","all_datasets","unused_scopes"] as const;
