//! Tells what a type parameter stands for. `dyn Any` can't serve, as it needs `'static`.

use std::any::TypeId;
use std::marker::PhantomData;
use std::mem::transmute;

/// Whether two types are one, apart from their lifetimes.
#[inline(always)]
pub(crate) fn is_same<T, R: 'static>() -> bool {
    trait Identified {
        fn id(&self) -> TypeId
        where
            Self: 'static;
    }

    impl<T> Identified for PhantomData<T> {
        fn id(&self) -> TypeId
        where
            Self: 'static,
        {
            TypeId::of::<T>()
        }
    }

    // SAFETY: only the object's lifetime bound changes. It holds no data, and lifetimes are erased
    // before `id` is compiled.
    let marker =
        unsafe { transmute::<&dyn Identified, &(dyn Identified + 'static)>(&PhantomData::<T>) };
    marker.id() == TypeId::of::<R>()
}

/// The value as an `R`, if that is its type.
///
/// # Safety
/// Nothing that is borrowed from it is kept for longer than the reference, whatever `R` says.
#[inline(always)]
pub(crate) unsafe fn as_same<T, R: 'static>(value: &T) -> Option<&R> {
    // SAFETY: the types differ at most in lifetimes.
    is_same::<T, R>().then(|| unsafe { &*(value as *const T).cast::<R>() })
}
