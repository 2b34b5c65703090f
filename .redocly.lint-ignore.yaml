openapi.yaml:
  # This endpoint exists only to refuse.
  operation-2xx-response:
    - "#/paths/~1v1~1oauth~1authorize/get/responses"
