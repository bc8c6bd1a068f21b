apiVersion: v1
kind: Namespace
metadata:
  name: cartwire
  labels:
    pod-security.kubernetes.io/enforce: restricted
