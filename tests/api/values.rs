//! Conversions are exact, or they fail.

use sprd::{ErrorKind, Value};

const LARGEST: i64 = 1 << 53;

#[track_caller]
fn round_trips<T>(original: T)
where
    T: Clone + PartialEq + std::fmt::Debug + TryInto<Value> + TryFrom<Value, Error = sprd::Error>,
    sprd::Error: From<<T as TryInto<Value>>::Error>,
{
    let mut sheet = sprd::Program::parse("").unwrap().instance().unwrap();
    sheet.set((1, 0), original.clone()).unwrap();
    assert_eq!(T::try_from(sheet.get((1, 0)).unwrap()).unwrap(), original);
}

#[track_caller]
fn refused<T: TryFrom<Value, Error = sprd::Error>>(value: impl Into<Value>, message: &str) {
    let error = T::try_from(value.into()).err().unwrap();
    assert_eq!((error.kind(), error.to_string().as_str()), (ErrorKind::Conversion, message));
}

#[test]
fn plain_types_come_back_from_a_cell() {
    round_trips(i8::MIN);
    round_trips(u32::MAX);
    round_trips(-LARGEST);
    round_trips(LARGEST as u128);
    round_trips(7_usize);
    round_trips(0.1);
    round_trips(f64::NEG_INFINITY);
    round_trips(true);
    round_trips((0.5, -2.0));
    round_trips((LARGEST, -3));
    round_trips(String::from("two\nlines, \"é\" \0"));
}

#[test]
fn what_would_lose_something_is_refused() {
    refused::<u8>(256, "expected an exact integer that fits `u8`, and got 256");
    refused::<u64>(-1, "expected an exact integer that fits `u64`, and got -1");
    refused::<i32>(0.5, "expected an exact integer that fits `i32`, and got 0.5");
    refused::<i64>(f64::NAN, "expected an exact integer that fits `i64`, and got nan");
    refused::<i128>(1e17, "expected an exact integer that fits `i128`, and got 1e+17");
    refused::<f64>("3\n", "expected a number, and got \"3\\n\"");
    refused::<bool>(2, "expected 0 or 1, and got 2");
    refused::<String>(None::<i32>, "expected a string, and got None");
    refused::<(i64, i64)>((0.5, 1.0), "expected a coordinate, and got (0.5,1)");
    for integer in [LARGEST + 1, -LARGEST - 1, i64::MIN] {
        assert_eq!(Value::try_from(integer).unwrap_err().kind(), ErrorKind::Conversion);
    }
}

#[test]
fn the_sign_of_zero_never_shows() {
    let sheet = sprd::sprd! { V(1,0): 0 -1 * }.instance().unwrap();
    assert!(sheet.get((1, 0)).unwrap().as_number().unwrap().is_sign_positive());
    assert_eq!(Value::Tuple(-0.0, -0.0).to_string(), "(0,0)");
}

#[test]
fn a_value_takes_a_width_and_a_precision() {
    let number = Value::from(2.5);
    let tuple = Value::from((1, 2));
    assert_eq!(format!("{number:>5}|{number:.2}|{tuple:<6}|{tuple:.1}"), "  2.5|2.50|(1,2) |(1,2)");
}
