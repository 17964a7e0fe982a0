package altstack.ui.services;

import java.util.Arrays;

/// The forms in which the window can list a script.
public enum ListingForm {
    /// A few lines of C for each command.
    SHORT_C("short-c"),
    SCRIPT("script"),
    /// The whole C program, as it is exported.
    FULL_C("full-c");

    private final String storedName;

    ListingForm(String storedName) {
        this.storedName = storedName;
    }

    /// Its name in the settings file.
    String storedName() {
        return storedName;
    }

    /// An unknown name, such as one that a later version has saved, gives the default form.
    static ListingForm named(String name) {
        return Arrays.stream(values())
                .filter(form -> form.storedName.equals(name))
                .findFirst()
                .orElse(SHORT_C);
    }
}
