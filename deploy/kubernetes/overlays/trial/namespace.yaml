apiVersion: v1
kind: Namespace
metadata:
  name: cartwire-trial
  labels:
    pod-security.kubernetes.io/enforce: restricted
