import type { ServiceContext } from "../../services/service-context.js";
import type { OpenId } from "../openid/open-id.js";
import { AuthorizerGuard } from "./authorizer-guard.js";

/** Puts the provider's users under the authorizers, and gives each a document. */
export async function enforceRules(context: ServiceContext, openId: OpenId): Promise<void> {
  const { store, settings, pipeline, log } = context;
  const documents = await context.documents.open();
  pipeline.ruleUsersBy(new AuthorizerGuard(store, documents, settings));
  openId.welcome = async (user) => {
    try {
      await documents.me({ user, method: "/api.DatabaseService/Me" });
    } catch (err) {
      // A server that cannot write can still be read, and root may have come to make room.
      log.warn({ err, caller: user.gid }, "cannot store a user's document");
    }
  };
  openId.warmUp();
}
