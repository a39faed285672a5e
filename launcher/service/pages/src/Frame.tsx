import type { ComponentChildren, JSX } from "preact";
import { isOffline } from "./api/client";
import { signOut } from "./door/signing";
import { pageAddress, useAddress } from "./navigation";
import { Icon, type IconName } from "./parts/Icon";
import { Toast } from "./parts/Toast";
import { useSession } from "./session";
import { useStore } from "./store";

/** What stands around every page. On a phone, its links are a bar at the bottom. */
export function Frame({ children }: { children: ComponentChildren }): JSX.Element {
  const { me, service, isAdministrator, person } = useSession();
  const [, current] = useAddress().pathname.split("/");
  const link = (path: string, icon: IconName, words: string, look = ""): JSX.Element => (
    <a
      href={pageAddress(path, { for: person === me.name ? undefined : person })}
      class={look}
      aria-current={path.split("/")[1] === current ? "page" : undefined}
    >
      <Icon name={icon} />
      {words}
    </a>
  );
  return (
    <>
      <a class="skip" href="#content">
        Skip to the content
      </a>
      <header class="top">
        <a class="brand" href="/">
          <bdi>{service.name || "almanac"}</bdi>
        </a>
        <nav aria-label="Pages">
          {link("/", "week", "My week")}
          {link("/find", "search", "Meetings")}
          {link("/new", "plus", "New meeting", "new")}
          {link("/my/hours", "person", "Settings")}
          {isAdministrator && link("/admin/overview", "sliders", "Admin")}
        </nav>
        <span class="who">
          <a href="/my/account">
            <bdi>{me.name}</bdi>
          </a>
          {service.demo && (
            <button type="button" class="button" onClick={() => void signOut().catch(() => undefined)}>
              Switch person
            </button>
          )}
        </span>
      </header>
      <div class="offline" role="status">
        {useStore(isOffline) && <p>You are offline. This may be out of date, and will catch up by itself.</p>}
      </div>
      <main id="content" tabIndex={-1}>
        {children}
      </main>
      <Toast />
    </>
  );
}
