apiVersion: apps/v1
kind: Deployment
metadata:
  name: every-pod
spec:
  template:
    spec:
      automountServiceAccountToken: false
      # A Service named "cartwire" would otherwise set CARTWIRE_PORT to "tcp://…".
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: cartwire
          image: cartwire:0.1.0
          envFrom:
            - configMapRef: { name: cartwire-settings }
            - secretRef: { name: cartwire-keys }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
