import { signInRoute } from "../auth/sign-in-route.js";
import { graphqlRoutes } from "../graphql/routes.js";
import { operationsRoutes } from "../ops/http-routes.js";
import type { Method } from "../pipeline/method.js";
import type { HttpRoute } from "../transport/http-route.js";
import { consoleRoutes } from "../web/console-routes.js";
import { adminMethods } from "./admin.js";
import { documentMethods } from "./documents/database-service.js";
import { healthMethods } from "./health.js";
import { graphMethods } from "./native/graph-service.js";
import { reflectionMethods } from "./reflection.js";
import type { ServiceContext } from "./service-context.js";
import { v04Methods, v04RestRoutes } from "./v04/lantern-service.js";

export interface Services {
  methods: Method[];
  httpRoutes: HttpRoute[];
}

/** Everything that a server offers. */
export function allServices(context: ServiceContext): Services {
  const v04 = v04Methods(context);
  return {
    methods: [
      ...graphMethods(context),
      ...adminMethods(context),
      ...Object.values(v04),
      ...documentMethods(context),
      ...healthMethods(context),
      ...reflectionMethods(context),
    ],
    httpRoutes: [
      ...v04RestRoutes(v04),
      ...operationsRoutes(context),
      signInRoute(context),
      ...graphqlRoutes(context),
      ...consoleRoutes(context),
    ],
  };
}
