"""The shop's recipes: download one, forget one, or upload one."""

from functools import partial

import streamlit as st

from dashboard.views.downloads import download
from dashboard.views.inputs.uploads.field import file_field
from dashboard.views.page import Page
from dashboard.views.text import file_stem, plain
from dashboard.workspace import recipes
from dashboard.workspace.state import KeptRecipe
from scheduler.files import FORMS

UPLOAD = "Upload recipe"


def show(page: Page) -> None:
    desk, kept = page.desk, page.desk.state.recipes

    def add(name: str, data: bytes) -> None:
        desk.change(recipes=recipes.with_recipe(desk.state, recipes.uploaded(name, data)))

    def forget(recipe: KeptRecipe) -> None:
        desk.change(recipes=tuple(each for each in desk.state.recipes if each != recipe))

    title = f"Recipes ({len(kept)})" if kept else "Recipes :gray[· none]"
    with st.expander(title, key="shop-recipes"):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.caption(
                "A recipe is a mapping that is remembered, for files with the same headers. The "
                f"last {recipes.MOST_RECIPES} are kept."
            )
            file_field(page, UPLOAD, add)
        page.show_problems(UPLOAD)
        for at, recipe in reversed(list(enumerate(kept))):
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.container().markdown(f"{FORMS[recipe.table].title}: {plain(recipe.title)}")
                name = f"{file_stem(recipe.title)}.toml"
                download("Download recipe", recipe.text.encode, name, key=f"recipe-{at}")
                page.button("Forget", partial(forget, recipe), key=f"forget-{hash(recipe)}")
