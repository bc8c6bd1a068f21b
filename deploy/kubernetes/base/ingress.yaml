# POST /v1/events belongs to event-ingest and GET /v1/events to subscription-api. An Ingress cannot
# route by method, so publishing has a host of its own.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: http
  annotations:
    # Just over the largest batch, so that Cartwire's own message names the limit.
    nginx.ingress.kubernetes.io/proxy-body-size: 17m
    # A test delivery answers only when its attempt ends, after up to 60 s.
    nginx.ingress.kubernetes.io/proxy-read-timeout: '75'
spec:
  rules:
    - host: api.cartwire.example
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: { name: subscription-api, port: { name: http } }
          - path: /v1/carts
            pathType: Prefix
            backend:
              service: { name: cart-abandonment-detector, port: { name: http } }
          - path: /metrics
            pathType: Prefix
            backend:
              service: { name: nowhere, port: { name: http } }
    - host: events.cartwire.example
      http:
        paths:
          - path: /v1/events
            pathType: Prefix
            backend:
              service: { name: event-ingest, port: { name: http } }
---
# Apart, because ingress-nginx sets the backend's protocol for a whole Ingress.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: grpc
  annotations:
    nginx.ingress.kubernetes.io/backend-protocol: GRPC
spec:
  rules:
    - host: grpc.cartwire.example
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: { name: subscription-api, port: { name: grpc } }
---
# An Ingress cannot refuse a path, but it can send one to a Service that selects no pod.
apiVersion: v1
kind: Service
metadata:
  name: nowhere
spec:
  selector:
    app.kubernetes.io/component: nowhere
  ports:
    - { name: http, port: 80 }
