package io.github.ovcsort.internal.codec.value;


import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Member;

/** Reflection on users' classes, and what to say when a module forbids it. */
public final class Access {
    private Access() {}

    /** The JDK's classes are never copied field by field, even if opened: many stand for things outside the heap. */
    public static boolean isJdk(Class<?> type) {
        ClassLoader loader = type.getClassLoader();
        return loader == null || loader.equals(ClassLoader.getPlatformClassLoader());
    }

    /** Opens a field or constructor that is needed to copy an {@code owner}. */
    static <M extends AccessibleObject & Member> M open(M member, Class<?> owner) {
        if (member.trySetAccessible()) {
            return member;
        }
        throw new Refusal(owner, "has its fields in a package that is not open. " + howToOpen(member));
    }

    /** A sentence without its full stop. */
    public static String howToOpen(Member member) {
        String module = member.getDeclaringClass().getModule().getName();
        String closed = member.getDeclaringClass().getPackageName();
        String ours = Access.class.getModule().getName();
        return "Add \"opens " + closed + (ours == null ? "" : " to " + ours) + ";\" to module " + module
                + ", or run with --add-opens " + module + "/" + closed + "=" + (ours == null ? "ALL-UNNAMED" : ours);
    }
}
