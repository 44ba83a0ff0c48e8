# One address for whichever nodes are ready.
apiVersion: v1
kind: Service
metadata:
  name: lantern
spec:
  selector: { app.kubernetes.io/name: lantern }
  ports:
    - { name: api, port: 6380 }
---
# lantern-0.lantern-nodes and so on, for clients that balance and fail over by themselves.
apiVersion: v1
kind: Service
metadata:
  name: lantern-nodes
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: { app.kubernetes.io/name: lantern }
  ports:
    - { name: api, port: 6380 }
---
# A StatefulSet for its stable names only. A node has no volume: it loads its state from NATS.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: lantern
spec:
  serviceName: lantern-nodes
  replicas: 3
  podManagementPolicy: Parallel
  selector:
    matchLabels: { app.kubernetes.io/name: lantern }
  template:
    metadata:
      labels: { app.kubernetes.io/name: lantern }
    spec:
      # Or Kubernetes would set LANTERN_PORT to the URL of the Service above.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/name: lantern }
      containers:
        - name: lantern
          image: lantern
          env:
            - name: LANTERN_NODE_NAME
              valueFrom:
                fieldRef: { fieldPath: metadata.name }
            - name: LANTERN_NATS
              value: nats://lantern-nats-0.lantern-nats:4222,nats://lantern-nats-1.lantern-nats:4222,nats://lantern-nats-2.lantern-nats:4222
            - name: LANTERN_NATS_TOKEN
              valueFrom:
                secretKeyRef: { name: lantern, key: nats-token }
            - name: LANTERN_ADMIN_TOKENS
              valueFrom:
                secretKeyRef: { name: lantern, key: admin-token }
          ports:
            - { name: api, containerPort: 6380 }
          # A node listens only once it has caught up. This gives it ten minutes.
          startupProbe:
            httpGet: { path: /healthz, port: api }
            periodSeconds: 2
            failureThreshold: 300
          readinessProbe:
            httpGet: { path: /readyz, port: api }
            periodSeconds: 2
            timeoutSeconds: 2
          # Not /readyz: a node that has lost NATS recovers by itself, and a restart would empty it.
          livenessProbe:
            httpGet: { path: /healthz, port: api }
            timeoutSeconds: 5
            failureThreshold: 6
          lifecycle:
            # Keeps serving until the Service has stopped sending new connections.
            preStop:
              exec: { command: [sleep, "5"] }
          # Every node holds the whole graph, in at most half of this by default.
          resources:
            requests: { cpu: "1", memory: 2Gi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: lantern
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: lantern }
