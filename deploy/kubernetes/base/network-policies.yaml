# Kustomize narrows each pod selector here to Cartwire's own pods. What no rule allows is denied.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: every-pod
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: cartwire
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { cartwire-metrics: 'true' }
      ports:
        - { port: 8080 }
  # By port, as only you know where these servers are. Add a `to` to narrow them.
  egress:
    - ports:
        - { port: 53, protocol: UDP }
        - { port: 53 }
    - ports: # Kafka
        - { port: 9092, endPort: 9096 }
    - ports: # OTLP
        - { port: 4317, endPort: 4318 }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: clients
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: cartwire
    matchExpressions:
      - key: app.kubernetes.io/component
        operator: In
        values: [subscription-api, event-ingest, cart-abandonment-detector]
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { cartwire-client: 'true' }
      ports:
        - { port: 8080 }
        - { port: 50051 }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: database
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: cartwire
    matchExpressions:
      - { key: app.kubernetes.io/component, operator: NotIn, values: [event-ingest] }
  policyTypes: [Egress]
  egress:
    - ports:
        - { port: 5432 }
---
# A second line behind the address guard. subscription-api sends the test deliveries.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: receivers
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: cartwire
    matchExpressions:
      - { key: app.kubernetes.io/component, operator: In, values: [dispatcher, subscription-api] }
  policyTypes: [Egress]
  egress:
    - to:
        - ipBlock:
            cidr: 0.0.0.0/0
            except: [10.0.0.0/8, 100.64.0.0/10, 169.254.0.0/16, 172.16.0.0/12, 192.168.0.0/16]
        - ipBlock:
            cidr: 2000::/3
      ports:
        - { protocol: TCP }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: mail
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: cartwire
      app.kubernetes.io/component: subscription-api
  policyTypes: [Egress]
  egress:
    - ports:
        - { port: 25 }
        - { port: 465 }
        - { port: 587 }
