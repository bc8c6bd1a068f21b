# The trial's Kafka asks for no password, so only this namespace may reach it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: servers
spec:
  podSelector:
    matchExpressions:
      - { key: app.kubernetes.io/name, operator: In, values: [kafka, postgres] }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector: {}
